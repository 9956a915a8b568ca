/** What `step` gives, as a promise. It does what `async` would, without two more turns of waiting. */
export function promised<T>(step: () => T | PromiseLike<T>): Promise<T> {
  try {
    return Promise.resolve(step());
  } catch (error) {
    return Promise.reject(error);
  }
}
