/** Node cannot see the named exports of the package's minified main file. */
declare module 'mgrs/dist/mgrs.js' {
  export { inverse } from 'mgrs';
}
