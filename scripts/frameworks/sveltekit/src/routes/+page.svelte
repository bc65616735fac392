<script>
// biome-ignore lint/correctness/noUnusedVariables: the markup uses it
const { data } = $props()
</script>

<form method="post"><input name="name" value={data.name} /></form>
