"""Run this in a ParaView 6 viewer, once it is connected to Catalyst, so that it can steer.

That viewer sends its edits to the run only after its proxy manager was modified, which editing a
property no longer does. This passes the one event on as the other. It does no harm to a ParaView 5.
"""

from paraview import servermanager

sessions = servermanager.vtkProcessModule.GetProcessModule().NewSessionIterator()
sessions.InitTraversal()
while not sessions.IsDoneWithTraversal():
    manager = sessions.GetCurrentSession().GetSessionProxyManager()
    manager.AddObserver("PropertyModifiedEvent", lambda edited, _: edited.Modified())
    sessions.GoToNextItem()
