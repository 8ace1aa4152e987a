export type Plain<T> = T;
