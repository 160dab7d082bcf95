/**
 * How a path is uploaded. A `zip` is zipped even if it is one file; a folder always is. A `template` becomes a nested
 * stack, while a `stackless-template` and a `snippet` go up as they are.
 */
export type Upload = 'zip' | 'file' | 'image' | 'template' | 'stackless-template' | 'snippet';

/** How the property names the upload: an `s3://` or `https://` address, or a map with these keys. */
export type Form = 'uri' | 'url' | MapForm;
export type MapForm = readonly [bucket: string, key: string, version?: string];

// SAM refuses a function in place of an address, and the name of the assets bucket is usually one.
export const SAM_LOCATION: MapForm = ['Bucket', 'Key', 'Version'];

/** A `*` in the property stands for any key. */
export type PackagedProperty = readonly [property: string, upload: Upload, form: Form];
