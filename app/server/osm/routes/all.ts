import type { ApiRoute } from '../route';
import { ABOUT_ROUTES } from './about';
import { EDIT_ROUTES } from './edit';
import { LIST_ROUTES } from './list';
import { MODERATION_ROUTES } from './moderate';
import { SHOW_ROUTES } from './show';

export const API_ROUTES: readonly ApiRoute[] = [
  ...LIST_ROUTES,
  ...SHOW_ROUTES,
  ...EDIT_ROUTES,
  ...MODERATION_ROUTES,
  ...ABOUT_ROUTES,
];
