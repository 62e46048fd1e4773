/** Larger pages risk the timeout of the site's CDN. */
const USUAL = 1000;
const SMALLEST = 10;
/** After so many pages in a row, a timeout is taken to have been a passing one. */
const RECOVERY = 20;

/** How many notes a download asks for at a time: fewer after a timeout, and more again later. */
export class PageSize {
  /** Timeouts since the last page that came. */
  timeouts = 0;
  /** For notes of one second, which cannot be paged through. */
  largest: number;
  private pages = 0;

  constructor(private readonly allowed: number) {
    this.largest = allowed;
  }

  get usual(): number {
    return Math.min(USUAL, this.largest);
  }

  timedOut(size: number): void {
    this.largest = Math.min(this.allowed, Math.max(Math.floor(size / 2), SMALLEST));
    this.timeouts++;
    this.pages = 0;
  }

  arrived(): void {
    this.timeouts = 0;
    if (++this.pages % RECOVERY === 0) this.largest = Math.min(this.largest * 2, this.allowed);
  }
}
