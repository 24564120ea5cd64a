/** Gives a function that tells whether `ms` of real time have passed. */
export function timer(ms: number): () => boolean {
  const deadline = performance.now() + ms;
  return () => performance.now() >= deadline;
}
