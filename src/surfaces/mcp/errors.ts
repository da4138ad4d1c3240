import { ProtocolError, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { type AppError, type ErrorCode, toAppError } from "../../platform/errors.ts";
import { errorHeaders } from "../http.ts";

const SERVER_ERROR = -32000;
const RPC_CODES: Partial<Record<ErrorCode, number>> = {
  malformed_request: ProtocolErrorCode.ParseError,
  unsupported_media_type: ProtocolErrorCode.InvalidRequest,
  too_large: ProtocolErrorCode.InvalidRequest,
  invalid_input: ProtocolErrorCode.InvalidParams,
  not_found: ProtocolErrorCode.InvalidParams,
  rate_limited: SERVER_ERROR,
  unauthorized: SERVER_ERROR,
};

export type RequestId = string | number | null;

/** The caller may not do this at all, so no change of arguments would help a model. */
export function isRefusal({ code }: AppError): boolean {
  return code === "insufficient_scope" || code === "forbidden";
}

export function toProtocolError(thrown: unknown, requestId: string): ProtocolError {
  if (thrown instanceof ProtocolError) return thrown;
  const { code, message } = toAppError(thrown, requestId);
  return new ProtocolError(RPC_CODES[code] ?? ProtocolErrorCode.InternalError, message, {
    code,
    request_id: requestId,
  });
}

export function rpcError(id: RequestId, code: number, message: string, data?: unknown): object {
  return { jsonrpc: "2.0", id, error: { code, message, data } };
}

/** An error that refuses a whole HTTP request, in JSON-RPC's shape. */
export function rpcErrorResponse(error: AppError, requestId: string, id: RequestId = null): Response {
  const { code, message, data } = toProtocolError(error, requestId);
  return Response.json(rpcError(id, code, message, data), {
    status: error.status,
    headers: errorHeaders(error, requestId),
  });
}
