/** What the commands share: output, exit status, prompts and common options. */
package org.safecharge.cli.terminal;
