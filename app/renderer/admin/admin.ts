import type { CoreApp } from '../shell/app';

export class Admin {
  constructor(_app: CoreApp) {}
}
