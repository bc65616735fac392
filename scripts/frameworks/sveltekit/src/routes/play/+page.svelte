<form method="post"></form>
