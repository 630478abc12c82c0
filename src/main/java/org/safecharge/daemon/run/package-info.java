/** The queue of runs, and the prompts that they put to the operator. */
package org.safecharge.daemon.run;
