/** Status texts that mean the review is still in progress. A class name may have its library as a prefix. */
const IN_PROGRESS =
  /^(?:[^\s,]*[:#/])?(?:(?:in|under)[ _-]?(?:review|work|progress|approval)|(?:pending|awaiting)(?:[ _-](?:approval|review))?|open|submitted)$/i;

/** True if a file's unknown status text may be a refusal, because it does not mean "in progress". */
export function isDoubtfulStatus(statusText: string | undefined): boolean {
  return !!statusText?.trim() && !IN_PROGRESS.test(statusText.trim());
}
