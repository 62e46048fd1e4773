/** What Cairn asks for, with the names that the site's registration form gives them. */
export const PERMISSIONS = { read_prefs: 'Read user preferences', write_notes: 'Modify notes' };

/** People have registered it, so it can never change. The site lets the port vary. */
export const REDIRECT_ADDRESS = 'http://127.0.0.1/callback';

export const applicationsPage = (site: string): string => `${site}/oauth2/applications`;
export const registrationPage = (site: string): string => `${applicationsPage(site)}/new`;
