"""What every feature shares: the session, its clock, its jobs and its actions."""

from buyofu_studio.gui.session.session import Session as Session
