export interface Message {
  role: "user" | "assistant";
  text: string;
}

export interface ModelRequest {
  system: string;
  messages: readonly Message[];
  maxTokens: number;
}

export interface Usage {
  inputTokens: number;
  outputTokens: number;
}

export interface ModelReply {
  text: string;
  /** `length` is a reply that was cut short; `filtered` is one that the provider withheld. */
  stop: "end" | "length" | "filtered";
  usage: Usage;
}

export interface Model {
  id: string;
  complete(request: ModelRequest): Promise<ModelReply>;
}
