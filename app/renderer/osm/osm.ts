import type { CoreApp } from '../shell/app';

export class Osm {
  constructor(_app: CoreApp) {}
}
