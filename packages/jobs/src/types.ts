export type JobState = 'waiting' | 'running' | 'failed'

/** One attempt at a job, as its handler sees it. */
export interface Job<T = unknown> {
  /** It is the same in every attempt, so it suits as an idempotency key. */
  readonly id: string
  readonly data: T
  /** It counts from 1. */
  readonly attempt: number
  /** Aborts when nothing more of this attempt can be stored: at the time-out, when the worker gives up on it at `close`, or when it has lost the job. */
  readonly signal: AbortSignal
}

export interface StoredJob<T = unknown> {
  id: string
  state: JobState
  /** As it was given to `add`, or undefined if it cannot be read. */
  data: T | undefined
  /** How many attempts have begun. */
  attempt: number
  /** When a waiting job is due, or when another began or failed. */
  at: Date
  key: string | undefined
  /** What ended the last attempt. */
  error: { message: string; stack: string } | undefined
}

export interface Worker extends AsyncDisposable {
  /** Resolves once no job of the queue is due or running, in any process. */
  idle(): Promise<void>
  /** Stops taking jobs. Those that still run after `timeout`, 5,000 ms by default, are aborted and handed back. */
  close(options?: { timeout?: number | undefined }): Promise<void>
}

type Verdict =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path?: readonly Step[] | undefined }[] }
type Step = PropertyKey | { readonly key: PropertyKey }

/** A Standard Schema (standardschema.dev), as Zod, Valibot and ArkType make them. */
export interface Schema<In = unknown, Out = In> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | Promise<Verdict>
    readonly types?: { readonly input: In; readonly output: Out } | undefined
  }
}
