export const MEGABYTE = 2 ** 20;

/** What a server takes unless it is told otherwise. */
export const DEFAULTS = { bind: "tcp://127.0.0.1:5555", maxModels: 16, maxMessageMb: 128 } as const;

export const LIMITS = {
  /** Lists and maps within one another. */
  depth: 32,
  /** A value takes one byte of a frame and far more once decoded, so the size limit alone is not enough. */
  valuesPerMegabyte: 2 ** 14,
  /** Characters in `model`, `client` and `id`. */
  nameLength: 256,
  /** In a request, a call or its params. None has use for so many, and a misspelt one still gets its hint. */
  keys: 32,
  callsInBatch: 10_000,
  /** Requests that wait for one model. */
  waiting: 1000,
  /** Clients whose latest request is remembered. */
  clients: 1024,
  /** In largest messages: the bytes that wait for one model, and the bytes remembered. */
  messagesHeld: 4,
  /** Frames up to this size are read, if only to refuse them. */
  frameMb: 1024,
  /** The greatest `maxMessageMb`. A MessagePack bin and a Node buffer both end at 4 GB. */
  messageMb: 2000,
} as const;

/** How long a model may carry on with earlier requests once it is told to finalize, in ms. */
export const GRACE = 1000;

/** How long the thread of a finalized model waits for the next one, in ms. Its memory goes with it. */
export const SPARE_TIME = 5000;

/** How long a server that stops waits for its models to write their last results, in ms. */
export const CLOSING_TIME = 5000;
