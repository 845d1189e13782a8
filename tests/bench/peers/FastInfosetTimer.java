// Times the Java implementation of Fast Infoset; src/foreign.rs has the protocol. It decodes to a SAX
// handler that adds up the lengths of the strings, and encodes recorded SAX events.

import com.sun.xml.fastinfoset.sax.SAXDocumentParser;
import com.sun.xml.fastinfoset.sax.SAXDocumentSerializer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

public class FastInfosetTimer extends DefaultHandler {
    private static final int WARM_UP = 30;

    interface Event {
        void replay(ContentHandler handler) throws SAXException;
    }

    /** Uses every event, since the compiler drops the work that only an empty handler needs. */
    static class Lengths extends DefaultHandler {
        long total;

        @Override
        public void startElement(String uri, String local, String name, Attributes attributes) {
            total += uri.length() + local.length();
            for (int at = 0; at < attributes.getLength(); at++) {
                total += attributes.getURI(at).length() + attributes.getLocalName(at).length();
                total += attributes.getValue(at).length();
            }
        }

        @Override
        public void endElement(String uri, String local, String name) {
            total += uri.length() + local.length();
        }

        @Override
        public void characters(char[] text, int start, int length) {
            total += length;
        }
    }

    private final List<Event> events = new ArrayList<>();

    public static void main(String[] arguments) throws Exception {
        byte[] document = Files.readAllBytes(Path.of(arguments[0]));
        var recording = new FastInfosetTimer();
        decode(document, recording);
        var expected = new Lengths();
        for (Event event : recording.events) event.replay(expected);
        for (int pass = 0; pass < WARM_UP; pass++) {
            if (measure(document) != expected.total) throw new AssertionError("another total");
            if (recording.encode().size() != document.length) throw new AssertionError("another size");
        }
        for (var requests = new Scanner(System.in); requests.hasNextLine(); ) {
            // One pass is longer than a round.
            boolean decodes = requests.nextLine().startsWith("decode");
            long start = System.nanoTime();
            if (decodes) measure(document);
            else recording.encode();
            System.out.println((System.nanoTime() - start) / 1e9);
        }
    }

    private static long measure(byte[] document) throws Exception {
        var lengths = new Lengths();
        decode(document, lengths);
        return lengths.total;
    }

    private static void decode(byte[] document, ContentHandler handler) throws Exception {
        var parser = new SAXDocumentParser();
        parser.setContentHandler(handler);
        parser.parse(new ByteArrayInputStream(document));
    }

    private ByteArrayOutputStream encode() throws SAXException {
        var output = new ByteArrayOutputStream();
        var serializer = new SAXDocumentSerializer();
        serializer.setOutputStream(output);
        serializer.startDocument();
        for (Event event : events) event.replay(serializer);
        serializer.endDocument();
        return output;
    }

    @Override
    public void startPrefixMapping(String prefix, String uri) {
        events.add(handler -> handler.startPrefixMapping(prefix, uri));
    }

    @Override
    public void startElement(String uri, String local, String name, Attributes attributes) {
        var copy = new AttributesImpl(attributes);
        events.add(handler -> handler.startElement(uri, local, name, copy));
    }

    @Override
    public void endElement(String uri, String local, String name) {
        events.add(handler -> handler.endElement(uri, local, name));
    }

    @Override
    public void characters(char[] text, int start, int length) {
        char[] copy = Arrays.copyOfRange(text, start, start + length);
        events.add(handler -> handler.characters(copy, 0, length));
    }
}
