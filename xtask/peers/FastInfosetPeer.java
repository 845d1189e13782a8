// The Java reference implementation of X.891. For each line `FROM TO HEX` it converts between XML
// and Fast Infoset: FROM is `fi` or else means XML, and TO is `fi`, `fi-utf16` or else means XML.

import com.sun.xml.fastinfoset.sax.SAXDocumentParser;
import com.sun.xml.fastinfoset.sax.SAXDocumentSerializer;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

public class FastInfosetPeer {
    private static final String LEXICAL = "http://xml.org/sax/properties/lexical-handler";

    public static void main(String[] arguments) throws Exception {
        var requests = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = requests.readLine()) != null; ) {
            String[] words = line.split(" ", 3);
            try {
                var input = new InputSource(new ByteArrayInputStream(HexFormat.of().parseHex(words[2])));
                byte[] output = words[0].equals("fi") ? decode(input) : encode(input, words[1]);
                System.out.println("ok " + HexFormat.of().formatHex(output));
            } catch (Exception refusal) {
                System.out.println("error " + refusal.toString().replaceAll("[^ -~]", "?"));
            }
        }
    }

    private static byte[] encode(InputSource xml, String form) throws Exception {
        var output = new ByteArrayOutputStream();
        var serializer = new SAXDocumentSerializer();
        serializer.setOutputStream(output);
        if (form.equals("fi-utf16")) {
            serializer.setCharacterEncodingScheme("UTF-16BE");
        }
        XMLReader reader = SAXParserFactory.newDefaultNSInstance().newSAXParser().getXMLReader();
        reader.setContentHandler(serializer);
        reader.setProperty(LEXICAL, serializer);
        reader.parse(xml);
        return output.toByteArray();
    }

    private static byte[] decode(InputSource document) throws Exception {
        var printer = new Printer();
        var parser = new SAXDocumentParser();
        parser.setContentHandler(printer);
        parser.setProperty(LEXICAL, printer);
        parser.parse(document);
        return printer.xml.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** Writes events as they come. The JDK's serializer drops and moves namespace declarations. */
    private static class Printer extends DefaultHandler2 {
        final StringBuilder xml = new StringBuilder();
        private final StringBuilder declarations = new StringBuilder();

        private static String escaped(String text) {
            return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
                .replace("\"", "&quot;").replace("\t", "&#9;").replace("\n", "&#10;").replace("\r", "&#13;");
        }

        private static String attribute(String name, String value) {
            return " " + name + "=\"" + escaped(value) + "\"";
        }

        @Override
        public void startPrefixMapping(String prefix, String uri) {
            declarations.append(attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, uri));
        }

        @Override
        public void startElement(String uri, String local, String name, Attributes attributes) {
            xml.append('<').append(name).append(declarations);
            declarations.setLength(0);
            for (int at = 0; at < attributes.getLength(); at++) {
                xml.append(attribute(attributes.getQName(at), attributes.getValue(at)));
            }
            xml.append('>');
        }

        @Override
        public void endElement(String uri, String local, String name) {
            xml.append("</").append(name).append('>');
        }

        @Override
        public void characters(char[] text, int start, int length) {
            xml.append(escaped(new String(text, start, length)));
        }

        @Override
        public void comment(char[] text, int start, int length) {
            xml.append("<!--").append(text, start, length).append("-->");
        }

        @Override
        public void processingInstruction(String target, String content) {
            xml.append("<?").append(target).append(' ').append(content).append("?>");
        }
    }
}
