/**
 * Rejects if the work is still going after so many seconds. It counts ticks, not time, so a
 * sleeping laptop or a page that is busy reading notes does not pass for a hang.
 */
export function unlessHung<T>(work: Promise<T>, seconds: number): Promise<T> {
  return new Promise((resolve, reject) => {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < seconds) return;
      clearInterval(timer);
      reject(new Error('The store did not answer.'));
    }, 1000);
    void work.then(resolve, reject).finally(() => {
      clearInterval(timer);
    });
  });
}
