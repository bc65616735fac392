export type { AddOptions, QueueOptions, WorkOptions } from './options.ts'
export { type Queue, queue, queueNames } from './queue.ts'
export type { Job, JobState, Schema, StoredJob, Worker } from './types.ts'
