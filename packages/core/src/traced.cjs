// This never runs. The packages lmdb and koffi find their binaries in ways that file tracers, such as Nitro's, cannot follow.
// They can follow this. Only one platform's are installed, and a tracer warns of the others unless they are in a `try`.
module.exports = () => {
  try {
    require('@lmdb/lmdb-linux-x64')
    require('@lmdb/lmdb-linux-x64/node.napi.glibc.node')
    require('@lmdb/lmdb-linux-x64/node.napi.musl.node')
    require('@lmdb/lmdb-linux-arm64')
    require('@lmdb/lmdb-linux-arm64/node.napi.glibc.node')
    require('@lmdb/lmdb-linux-arm64/node.napi.musl.node')
    require('@lmdb/lmdb-darwin-x64')
    require('@lmdb/lmdb-darwin-x64/node.napi.node')
    require('@lmdb/lmdb-darwin-arm64')
    require('@lmdb/lmdb-darwin-arm64/node.napi.node')
    require('@lmdb/lmdb-win32-x64')
    require('@lmdb/lmdb-win32-x64/node.napi.node')
    require('@lmdb/lmdb-win32-arm64')
    require('@lmdb/lmdb-win32-arm64/node.napi.node')
    require('@koromix/koffi-linux-x64/linux_x64/koffi.node')
    require('@koromix/koffi-linux-x64/musl_x64/koffi.node')
    require('@koromix/koffi-linux-arm64/linux_arm64/koffi.node')
    require('@koromix/koffi-linux-arm64/musl_arm64/koffi.node')
    require('@koromix/koffi-darwin-x64/darwin_x64/koffi.node')
    require('@koromix/koffi-darwin-arm64/darwin_arm64/koffi.node')
    require('@koromix/koffi-win32-x64/win32_x64/koffi.node')
    require('@koromix/koffi-win32-arm64/win32_arm64/koffi.node')
  } catch {}
}
