/** Reads a server-sent event stream in the background. `text` grows, and `isOpen` turns false when it ends. */
export function collect(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const stream = { text: "", isOpen: true, close: () => reader.cancel() };
  (async () => {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) stream.text += chunk.value;
  })()
    .catch((error) => Object.assign(stream, { error }))
    .finally(() => Object.assign(stream, { isOpen: false }));
  return stream;
}

/** The JSON of each `data:` line. */
export function dataOf(text) {
  return [...text.matchAll(/^data: (\{.*)$/gm)].map(([, json]) => JSON.parse(json));
}
