import { Controller } from '@nestjs/common';
import { DEFAULT_PREFERENCES, type Preferences } from '#contracts';
import { UserQueries, UserStore } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { userInPath } from '../users/user-in-path.js';

/** How a user is told. */
@Controller()
export class PreferencesController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserStore,
  ) {}

  @Serves('getPreferences')
  async preferences(@Checked() call: Call<'getPreferences'>): Promise<Preferences> {
    return (await userInPath(call, this.users)).preferences ?? DEFAULT_PREFERENCES;
  }

  @Serves('setPreferences')
  async setPreferences(@Checked() call: Call<'setPreferences'>): Promise<Preferences> {
    await this.store.change((await userInPath(call, this.users))._id, { preferences: call.body });
    return call.body;
  }
}
