const END_OF_COMPONENTS = '</ComponentGroup>';

// After --, nothing in a link can pass for a switch.
const COMPONENT = String.raw`<Component Id="InviteLinks">
  <RegistryKey Root="HKLM" Key="Software\Classes\cairn">
    <RegistryValue Type="string" Value="URL:Cairn invite" KeyPath="yes"/>
    <RegistryValue Type="string" Name="URL Protocol" Value=""/>
    <RegistryValue Type="string" Key="shell\open\command" Value="&quot;[APPLICATIONFOLDER]Cairn.exe&quot; -- &quot;%1&quot;"/>
  </RegistryKey>
</Component>`;

/** Adds to the MSI's WiX project what invite-links.nsh adds to the NSIS installer. */
export function withInviteLinks(project: string): string {
  if (!project.includes(END_OF_COMPONENTS))
    throw new Error('The WiX project has no component group to register cairn: links in.');
  return project.replace(END_OF_COMPONENTS, `${COMPONENT}\n${END_OF_COMPONENTS}`);
}
