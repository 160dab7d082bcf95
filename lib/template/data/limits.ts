export const MAX_BYTES = 10 * 1024 * 1024;
export const MAX_DEPTH = 150;
export const MAX_NODES = 1_000_000;

export const TOO_MANY_BYTES = 'the template is larger than the limit of 10 MB';
export const TOO_DEEP = `values are nested more than ${MAX_DEPTH} deep, which is the limit`;
export const TOO_MANY_NODES = 'the template expands to more than 1,000,000 nodes, which is the limit';
