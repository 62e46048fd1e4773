export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** The row's members, as a list of columns in SQL. */
export const columnsOf = (row: object): string => Object.keys(row).map(quoted).join(', ');
