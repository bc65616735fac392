export { queueNames } from './ledger.ts'
export type { AddOptions, QueueOptions, WorkOptions } from './options.ts'
export { type Queue, queue } from './queue.ts'
export type { Job, JobState, StoredJob, Worker } from './types.ts'
