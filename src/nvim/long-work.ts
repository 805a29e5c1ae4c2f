// Tells when the server is deep in a check or a search, which a question should not wait for.

/** Quicker work keeps its place, so that results mostly come in the order of the commands. */
const LONG_MS = 150;

export class LongWork {
  private readonly running = new Set<Promise<unknown>>();
  private readonly waiting: (() => void)[] = [];

  watch<T>(reply: Promise<T>): Promise<T> {
    const timer = setTimeout(() => {
      this.running.add(reply);
      for (const resume of this.waiting.splice(0)) resume();
    }, LONG_MS);
    return reply.finally(() => {
      clearTimeout(timer);
      this.running.delete(reply);
    });
  }

  /** Resolves once there is such work, which may be at once. */
  async begun(): Promise<void> {
    if (this.running.size === 0) await new Promise<void>((resume) => this.waiting.push(resume));
  }
}
