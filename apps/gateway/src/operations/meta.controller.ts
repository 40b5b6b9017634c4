import { Controller, Header } from '@nestjs/common';
import { asyncApiDocument, openApiDocument } from '#contracts';
import { METRICS_TYPE, metricsText } from '#runtime';
import { ApiRoute } from '../http/api-request.js';

@Controller()
export class MetaController {
  private openApiCache: object | undefined;
  private asyncApiCache: object | undefined;

  @ApiRoute('openApi')
  openApi(): object {
    return (this.openApiCache ??= openApiDocument());
  }

  @ApiRoute('asyncApi')
  asyncApi(): object {
    return (this.asyncApiCache ??= asyncApiDocument());
  }

  @ApiRoute('metrics')
  @Header('content-type', METRICS_TYPE)
  metrics(): Promise<string> {
    return metricsText();
  }
}
