import type { z } from 'zod';
import type { Access } from './gate';

/** What `/openapi.json` says of a route outside the Notes API and sync. */
export interface PlainRoute {
  /** With its parameters in braces. */
  readonly path: string;
  readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH';
  readonly name: string;
  readonly summary: string;
  readonly access: Access;
  /** Required parameters of the query string. */
  readonly query?: readonly string[];
  /** A media type, or the schema of JSON. */
  readonly takes?: string | z.ZodType;
  readonly gives: string | z.ZodType;
  readonly errors: readonly number[];
}
