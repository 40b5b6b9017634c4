export { decodeText, encodingShownBy, isKnownEncoding } from './input/encodings.js';
export { bufferSource, copied, fileSource, handleSource, peek, type Source } from './input/source.js';
export { openText, type Content, type Text } from './input/text.js';
export { isZip, listArchive, type ArchiveEntry } from './input/zip.js';
export { DEFAULT_READ_LIMITS, limitVariable, pastLimit, type ReadLimits } from './limits.js';
export { isKind, type Instance, type Part, type Value } from './parse/value.js';
export { Part21File, type Header } from './part21-file.js';
export { ReadError, type Place, type Warn, type Warning } from './problem.js';
export { KeywordSet } from './scan/keyword-set.js';
