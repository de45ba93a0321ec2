/** A request that the firmware turns down. Its message is the cause, in words for the user. */
export class Refusal extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A refusal from `action` gets the place's name before it. */
export function within<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) error.message = `${place}: ${error.message}`;
    throw error;
  }
}
