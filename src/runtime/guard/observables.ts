interface Observer {
  next(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

interface Observable {
  readonly lift?: unknown;
  subscribe(observer: Observer): unknown;
}

/** What RxJS's `tap` does, without importing RxJS. Undefined if `source` is no observable of that library. */
export function onEachValue<Source>(source: Source, listener: (value: unknown) => void): Source | undefined {
  const observable = source as Observable | null | undefined;
  if (typeof observable?.lift !== "function" || typeof observable.subscribe !== "function") return undefined;
  return (observable.lift as (operator: unknown) => Source).call(observable, {
    call: (subscriber: Observer, upstream: Observable) =>
      upstream.subscribe({
        next: (value) => {
          listener(value);
          subscriber.next(value);
        },
        error: (error) => {
          subscriber.error(error);
        },
        complete: () => {
          subscriber.complete();
        },
      }),
  });
}
