import type { z } from 'zod';
import type { Database } from '../database/database';
import type { Environment } from '../environment';
import type { Access } from '../http/gate';
import type { User } from '../users/users';
import type { Links } from './reply/links';
import { chooseFormat, type Format } from './request/format';
import { checkParameters, type Parameters } from './request/parameters';

/** What a route knows of a request, apart from its parameters. */
export interface Call {
  readonly database: Database;
  readonly environment: Environment;
  readonly access: Access;
  readonly user: User | null;
  readonly token: string;
  readonly client: string;
  readonly links: Links;
}

/** What a request asks for. */
interface Question {
  readonly parameters: Parameters;
  /** By a suffix or a parameter. */
  readonly named?: string;
  readonly accept?: string;
}

/** One reply, in each format that its route has. */
export type Document<F extends Format> = Readonly<Record<F, () => string>>;

interface Description {
  readonly name: string;
  readonly summary: string;
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** Each `{name}` in it is a whole number. */
  readonly path: string;
  readonly access: Access;
  /** The shape of the JSON reply. */
  readonly reply?: z.ZodType;
  /** The statuses that it can fail with, beyond those that all routes share. */
  readonly errors: readonly number[];
}

interface Definition<P, F extends Format> extends Description {
  readonly formats: readonly F[];
  readonly params: z.ZodType<P>;
  handle(params: P, call: Call): Document<NoInfer<F>> | Promise<Document<NoInfer<F>>>;
}

export interface ApiRoute extends Description {
  readonly formats: readonly Format[];
  readonly params: z.ZodType;
  answer(question: Question, call: Call): Promise<[format: Format, body: string]>;
}

/** One definition checks a request, answers it and describes it in OpenAPI. */
export function defineRoute<P, F extends Format>(definition: Definition<P, F>): ApiRoute {
  return {
    ...definition,
    async answer({ parameters, named, accept }, call) {
      // First, so that nothing is written for a caller who could not read the reply.
      const format = chooseFormat(definition.formats, named, accept);
      const document = await definition.handle(
        checkParameters(parameters, definition.params),
        call,
      );
      return [format, document[format]()];
    },
  };
}
