/** The package's root folder, relative to the built file in `dist/apps/cli/src`. */
export const PACKAGE_ROOT = new URL('../../../../', import.meta.url);
export const EXAMPLES = new URL('examples/', PACKAGE_ROOT);
