/** Commands that compute from files and touch no hardware. */
package org.safecharge.cli.compute;
