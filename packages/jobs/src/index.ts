export type { AddOptions, QueueOptions, WorkOptions } from './options.ts'
export { type Queue, queue, queueNames } from './queue.ts'
export type { Job, JobState, StoredJob, Worker } from './types.ts'
