/** Reads until `isDone` or the time is up, and gives the last reading either way. */
export async function pollFor<T>(seconds: number, read: () => Promise<T>, isDone: (value: T) => boolean): Promise<T> {
  const deadline = Date.now() + seconds * 1000;
  for (let pause = 25; ; pause = Math.min(pause * 1.5, 1000)) {
    const value = await read();
    if (isDone(value) || Date.now() >= deadline) return value;
    await scheduler.wait(Math.min(pause, deadline - Date.now()));
  }
}
