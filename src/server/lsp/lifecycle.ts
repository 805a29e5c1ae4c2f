// The protocol allows work only between `initialize` and `shutdown`.
import { ErrorCodes, Message, type MessageStrategy, type MessageWriter } from 'vscode-languageserver';
import type { ResponseMessage } from 'vscode-languageserver';

type Phase = 'new' | 'running' | 'shut down';

function objectionTo(method: string, phase: Phase): ResponseMessage['error'] {
  if (phase === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down' };
  if (method === 'initialize') {
    return phase === 'new' ? undefined : { code: ErrorCodes.InvalidRequest, message: 'initialize was sent before' };
  }
  return phase === 'new' ? { code: ErrorCodes.ServerNotInitialized, message: 'Send initialize first' } : undefined;
}

/** Refuses the requests and drops the notifications that come at the wrong time. `exit` is always heard. */
export function lifecycle(writer: MessageWriter): MessageStrategy {
  let phase: Phase = 'new';
  return {
    handleMessage(message, handle) {
      if (Message.isNotification(message) && phase !== 'running' && message.method !== 'exit') return;
      if (Message.isRequest(message)) {
        const error = objectionTo(message.method, phase);
        if (error) {
          const refusal: ResponseMessage = { jsonrpc: '2.0', id: message.id, error };
          return void writer.write(refusal).catch(() => undefined);
        }
        // The library refuses an `initialize` without parameters, and the client may then try again.
        if (message.method === 'initialize' && message.params) phase = 'running';
        if (message.method === 'shutdown') phase = 'shut down';
      }
      handle(message);
    },
  };
}
