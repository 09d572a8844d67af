/** The address of this thread's private memory; scratch.ts divides it up. */
export declare const scratch: usize;
