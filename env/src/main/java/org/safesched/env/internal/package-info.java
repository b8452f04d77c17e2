/** Plumbing that safesched's modules share. Not public API: it may change in any release. */
package org.safesched.env.internal;
