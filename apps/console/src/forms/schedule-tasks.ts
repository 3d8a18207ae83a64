/** What a schedule does that makes no periods of its own. */
export const OTHER_TASKS = {
  record: 'Keeps the record of this name current.',
  verify: 'Verifies the store.',
  repair: 'Verifies the store, and repairs what is damaged.',
};
