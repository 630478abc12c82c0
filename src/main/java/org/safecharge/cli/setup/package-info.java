/** Commands that help to set up a new bench. */
package org.safecharge.cli.setup;
