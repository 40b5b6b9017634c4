/** From `dist/apps/cli/src`, where this runs. */
export const PACKAGE_ROOT = new URL('../../../../', import.meta.url);
export const EXAMPLES = new URL('examples/', PACKAGE_ROOT);
