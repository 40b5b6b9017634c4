import { Controller } from '@nestjs/common';
import type { Library, Page } from '#contracts';
import { BUILT_IN_CLASSES, classIdOf, splitClassId, STANDARD_LIBRARY, type ReferenceClass } from '#domain';
import { ReferenceDataQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { ProblemError } from '../http/problem-error.js';
import { ReferenceDataRepository } from './reference-data.repository.js';

@Controller()
export class ReferenceDataController {
  constructor(
    private readonly referenceData: ReferenceDataQueries,
    private readonly repository: ReferenceDataRepository,
  ) {}

  @ApiRoute('listClasses')
  async list(): Promise<Page<ReferenceClass>> {
    return { items: [...BUILT_IN_CLASSES, ...(await this.referenceData.added())], next: null };
  }

  /**
   * Adds a class. An existing class cannot get another parent, since that would change the meaning of what was
   * signed.
   */
  @ApiRoute('addClass')
  async add(@ValidatedRequest() { body }: ApiRequest<'addClass'>): Promise<ReferenceClass> {
    const { library, name } = splitClassId(body.id);
    if (!(await this.libraries()).items.some(({ id }) => id === library))
      throw new ProblemError(422, 'unknown_library', `'${library}' is not a known library: add it first`);
    const ancestors = (await this.referenceData.loadFor([body.parent])).lineOf(body.parent);
    if (ancestors.length === 0)
      throw new ProblemError(422, 'unknown_class', `the parent '${body.parent}' is not a known class`);
    const added = { id: classIdOf(library, name), ancestors, description: body.description };
    const known = async (): Promise<ReferenceClass | undefined> =>
      (await this.referenceData.loadFor([added.id])).find(added.id);
    if (!(await known()) && (await this.repository.addClass(added))) return added;
    const existing = await known();
    if (!existing || existing.ancestors[0] !== ancestors[0])
      throw new ProblemError(
        409,
        'class_exists',
        `there is already a class '${added.id}', with another parent`,
      );
    return existing;
  }

  @ApiRoute('listLibraries')
  async libraries(): Promise<Page<Library>> {
    const added = (await this.referenceData.libraries()).filter(({ id }) => id !== STANDARD_LIBRARY);
    return {
      items: [{ id: STANDARD_LIBRARY, description: 'The PLCS standard library' }, ...added],
      next: null,
    };
  }

  @ApiRoute('addLibrary')
  async addLibrary(@ValidatedRequest() { body }: ApiRequest<'addLibrary'>): Promise<Library> {
    await this.repository.addLibrary(body);
    return body;
  }
}
