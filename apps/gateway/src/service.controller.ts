import { Controller, Header } from '@nestjs/common';
import { asyncApiDocument, openApiDocument } from '#contracts';
import { METRICS_TYPE, metricsText } from '#runtime';
import { Serves } from './http/call.js';

@Controller()
export class ServiceController {
  private document: object | undefined;
  private messages: object | undefined;

  @Serves('openApi')
  openApi(): object {
    return (this.document ??= openApiDocument());
  }

  @Serves('asyncApi')
  asyncApi(): object {
    return (this.messages ??= asyncApiDocument());
  }

  @Serves('metrics')
  @Header('content-type', METRICS_TYPE)
  metrics(): Promise<string> {
    return metricsText();
  }
}
