/** A file that cannot be run. The message is one line that follows the file's name: the cause and the remedy. */
export class LoadError extends Error {
  override readonly name = 'LoadError';
}
