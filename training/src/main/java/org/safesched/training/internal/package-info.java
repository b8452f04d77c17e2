/** Plumbing that this module's packages share. Not public API: it may change in any release. */
package org.safesched.training.internal;
