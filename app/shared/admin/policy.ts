/** What an admin has preset. A locked part cannot be changed by the user. */
export interface Policy {
  readonly openstreetmap?: {
    /** The site, such as https://www.openstreetmap.org. */
    readonly url?: string;
    readonly clientId?: string;
    readonly locked: boolean;
  };
}
