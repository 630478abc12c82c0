/** Commands that run a bench, and that read its runs afterwards. */
package org.safecharge.cli.run;
