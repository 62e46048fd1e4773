import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.lang.management.ManagementFactory;
import org.openstreetmap.josm.io.NoteReader;
import org.openstreetmap.josm.spi.preferences.Config;
import org.openstreetmap.josm.spi.preferences.MemoryPreferences;

/** Prints what read.ts prints: notes, milliseconds, and milliseconds of processor time. */
public class ReadNotes {
  public static void main(String[] args) throws Exception {
    Config.setPreferencesInstance(new MemoryPreferences());
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long start = System.nanoTime(), usage = system.getProcessCpuTime();
    int count = new NoteReader(new BufferedInputStream(new FileInputStream(args[0]))).parse().size();
    long wall = System.nanoTime() - start, processor = system.getProcessCpuTime() - usage;
    System.out.println(count + " " + wall / 1e6 + " " + processor / 1e6);
  }
}
