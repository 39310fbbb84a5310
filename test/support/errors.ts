/** What `act` throws. Fails the test if it throws nothing. */
export function thrownBy(act) {
  try {
    act();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but none was thrown.');
}
