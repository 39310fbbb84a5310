/** Rises with each evaluator, constant, function or action that is defined, so that compiled stored rules can follow. */
export const registrations = { count: 0 };
