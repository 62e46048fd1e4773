import {
  REQUESTS,
  type Outcome,
  type RequestArguments,
  type RequestName,
  type RequestResult,
} from '../../shared/desktop/bridge';
import { describeFailure } from '../failure';

type Answer<Name extends RequestName> =
  RequestResult<Name> extends undefined ? ReturnType<() => void> : RequestResult<Name>;

export type Handlers = {
  readonly [Name in RequestName]: (
    args: RequestArguments<Name>,
  ) => Answer<Name> | Promise<Answer<Name>>;
};

const isRequestName = (name: unknown): name is RequestName =>
  typeof name === 'string' && Object.hasOwn(REQUESTS, name);

export async function dispatch(
  handlers: Handlers,
  name: unknown,
  args: unknown,
): Promise<Outcome<unknown>> {
  if (!isRequestName(name)) return { error: 'Cairn does not know this request.' };
  const parsed = REQUESTS[name].safeParse(args);
  if (!parsed.success) return { error: `The request ${name} came with invalid arguments.` };
  try {
    const handler = handlers[name] as (args: unknown) => unknown;
    return { value: await handler(parsed.data) };
  } catch (error) {
    return { error: describeFailure(error) };
  }
}
