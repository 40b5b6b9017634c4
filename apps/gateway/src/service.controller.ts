import { Controller, Header } from '@nestjs/common';
import { openApiDocument } from '#contracts';
import { METRICS_TYPE, metricsText } from '#runtime';
import { Serves } from './http/call.js';

@Controller()
export class ServiceController {
  private document: object | undefined;

  @Serves('openApi')
  openApi(): object {
    return (this.document ??= openApiDocument());
  }

  @Serves('metrics')
  @Header('content-type', METRICS_TYPE)
  metrics(): Promise<string> {
    return metricsText();
  }
}
