import { type Channel, channel } from 'node:diagnostics_channel'

// Publishers test `hasSubscribers` first, so that no message is built when nobody listens.
export const lockChannel: Channel = channel('shelvedb:lock')
export const commitChannel: Channel = channel('shelvedb:commit')
export const rollbackChannel: Channel = channel('shelvedb:rollback')
export const conflictChannel: Channel = channel('shelvedb:conflict')
export const progressChannel: Channel = channel('shelvedb:progress')
