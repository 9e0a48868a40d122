import {testAnEvening} from './support/evening.js';
import {launchFirefox} from './support/host.js';
import {useSite} from './support/suite.js';

testAnEvening(useSite(launchFirefox));
