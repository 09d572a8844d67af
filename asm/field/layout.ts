/** Address of this thread's private memory; `scratch.ts` divides it. */
export declare const scratch: usize;
