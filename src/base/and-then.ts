/** Goes on at once with a value that is ready. Most are, and each step of each scenario would pay for the wait. */
export function andThen<T, U>(value: T | Promise<T>, next: (value: T) => U | Promise<U>): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}
