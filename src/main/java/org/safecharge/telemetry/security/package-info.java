/** Passwords, certificates and keys, read from the files that a user names. */
package org.safecharge.telemetry.security;
