// Apart from the schema, which a run would otherwise have to build at every start.

/** Characters in a serial, part or revision number, or a procedure's version. */
export const LONGEST_IDENTIFIER = 60;
export const LONGEST_BATCH_NUMBER = 100;
export const RECORD_FORMAT_VERSION = 1;
