/** `interrupted` is any run that has work left and no writer. */
export type RunState = 'running' | 'interrupted' | 'finished';
