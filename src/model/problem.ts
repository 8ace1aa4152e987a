export interface Place {
  readonly file: string;
  readonly start: number;
  readonly length: number;
}

export interface Message {
  readonly code: number;
  readonly text: string;
}

/** A compile error. One about the configuration has no place. */
export interface Problem extends Message {
  readonly place: Place | undefined;
}
