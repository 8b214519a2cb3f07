/** An error that is the user's to mend. Its code tells the page to show the message as it stands. */
export function refusal(message: string): Error {
  return Object.assign(new Error(message), { code: "REFUSED" });
}
