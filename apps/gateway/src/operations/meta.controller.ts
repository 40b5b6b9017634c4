import { Controller, Header } from '@nestjs/common';
import { asyncApiDocument, openApiDocument } from '#contracts';
import { METRICS_TYPE, metricsText } from '#runtime';
import { ApiRoute } from '../http/api-request.js';

@Controller()
export class MetaController {
  private document: object | undefined;
  private messages: object | undefined;

  @ApiRoute('openApi')
  openApi(): object {
    return (this.document ??= openApiDocument());
  }

  @ApiRoute('asyncApi')
  asyncApi(): object {
    return (this.messages ??= asyncApiDocument());
  }

  @ApiRoute('metrics')
  @Header('content-type', METRICS_TYPE)
  metrics(): Promise<string> {
    return metricsText();
  }
}
