/** The URLs in a reply. Those of the API repeat the request's suffix. */
export class Links {
  private readonly suffix: string;

  constructor(
    readonly base: string,
    suffix?: string,
  ) {
    this.suffix = suffix ? `.${suffix}` : '';
  }

  note(id: number, action?: string | number): string {
    return `${this.identity(id)}${action ? `/${action}` : ''}${this.suffix}`;
  }

  /** A note's address in no format. */
  identity(id: number): string {
    return `${this.base}/api/0.6/notes/${id}`;
  }

  notePage(id: number): string {
    return `${this.base}/note/${id}`;
  }

  userPage(name: string): string {
    return `${this.base}/user/${encodeURIComponent(name)}`;
  }
}
