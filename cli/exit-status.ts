export const EXIT = { finished: 0, failed: 1, badInput: 2, resumable: 3 } as const;
